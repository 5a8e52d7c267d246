with returns as (
    select * from {{ ref('stg_returns__returns') }}
),

steps as (
    select
        *,
        nullif(date - lag(date) over (partition by path, asset_id order by date), 0) as days_since
    from returns
    where total_return is not null
),

-- The reader finds a file's frequency, but one asset of a daily file may still be monthly.
profiles as (
    select
        path,
        asset_id,
        quantile_disc(days_since, 0.25) as gap_days,
        case
            when any_value(frequency) = 'monthly' or count(days_since) < 3 then any_value(frequency)
            when gap_days < 5 then 'daily'
            when gap_days between 26 and 35 then 'monthly'
        end as series_frequency,
        count(*) >= 3 as can_be_judged,
        min(total_return) as lowest,
        median(abs(total_return)) filter (where total_return <> 0) as typical_size
    from steps
    group by path, asset_id
),

series as (
    select
        path,
        asset_id,
        series_frequency,
        concat(path, ' gives ', asset_id, ' returns ') || case
            when series_frequency is null
                then gap_days || ' days apart, which is neither daily nor monthly. Save them as one of those.'
            when can_be_judged and lowest > 0.5 and abs(typical_size - 1) < 0.15
                then 'such as ' || typical_size || ', which seem to be gross. Subtract 1 from them.'
            when can_be_judged and lowest > 3
                then 'such as ' || typical_size || ', which seem to be prices. Move the file to prices/.'
            when lowest < -1 or (can_be_judged and typical_size > if(series_frequency = 'daily', 0.1, 0.25))
                then concat(
                    'such as ', if(lowest < -1, lowest, typical_size),
                    ', which are too large for decimals. Correct them, or put `percent` in the file''s name.'
                )
        end as fault
    from profiles
),

checked as (
    select
        path,
        asset_id,
        coalesce(series.series_frequency, returns.frequency) as frequency,
        returns.date,
        if(series.fault is null, returns.total_return, error(series.fault)) as total_return
    from returns
    left join series using (path, asset_id)
),

unfinished as (
    {{ unfinished_months("(from checked where frequency = 'monthly')") }}
),

dated as (
    select
        checked.path,
        checked.asset_id,
        checked.frequency,
        if(checked.frequency = 'monthly', date_trunc('month', checked.date)::date, checked.date) as date,
        if(unfinished.path is null, checked.total_return, null) as total_return,
        if(unfinished.path is null, null, true) as is_unfinished
    from checked
    left join unfinished
        on checked.frequency = 'monthly' and checked.path = unfinished.path and checked.date >= unfinished.month
),

agreed as (
    {{ one_row_per('dated', ['asset_id', 'frequency', 'date'], ['total_return', 'is_unfinished']) }}
)

select
    asset_id,
    frequency,
    date,
    total_return,
    is_simulated,
    case
        when total_return is not null then 'ok'
        when is_unfinished then 'unfinished_month'
        else 'missing'
    end as status
from agreed
order by asset_id, frequency, date
