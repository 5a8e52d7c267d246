-- Every input series at the month's end. Nothing here changes until a month is finished, so nor does the evidence.
with market_returns as (
    select
        frequency,
        date,
        sum(factor_return) as market,
        sum(factor_return) filter (where factor = 'risk_free') as risk_free,
        bool_or(is_simulated) as is_simulated
    from {{ ref('stg_french__factors') }}
    where factor in ('market', 'risk_free')
    group by frequency, date
    having count(factor_return) = 2
),

-- No monthly return may span a change of unit, so a series ends at one. Weekly or monthly closes still serve.
price_ends as (
    select
        asset_id,
        min(date) as fault_date
    from {{ ref('int_price_faults') }}
    where fault <> 'not_daily'
    group by asset_id
),

observations as (
    select
        'fred' as dataset,
        lower(series_id) as series,
        date,
        value,
        is_simulated
    from {{ ref('stg_series__observations') }}

    union all by name

    select * exclude (path) from {{ ref('stg_macro__observations') }}

    union all by name

    select
        'prices' as dataset,
        lower(asset_id) as series,
        closes.date,
        closes.close as value,
        closes.is_simulated
    from {{ ref('stg_prices__closes') }} as closes
    left join price_ends using (asset_id)
    where price_ends.fault_date is null or closes.date < price_ends.fault_date

    union all by name

    select
        'zero_yields' as dataset,
        (tenor_months // 12)::varchar as series,
        date,
        rate as value,
        is_simulated
    from {{ ref('stg_rates__curves') }}
    where curve = 'zero' and tenor_months in (12, 24, 36, 48, 60)

    union all by name

    select
        dataset,
        series,
        date,
        total_return as value,
        is_simulated
    from {{ ref('stg_french__returns') }}
    where frequency = 'monthly' and weighting = 'value'

    union all by name

    select
        'french_' || frequency as dataset,
        unnest(['market', 'risk_free']) as series,
        date,
        unnest([market, risk_free]) as value,
        is_simulated
    from market_returns

    union all by name

    select
        'french_daily' as dataset,
        'squares' as series,
        date,
        (market - risk_free) ** 2 as value,
        is_simulated
    from market_returns
    where frequency = 'daily'
),

months as (
    select
        dataset,
        series,
        date_trunc('month', date)::date as month,
        case
            when dataset <> 'french_daily' then arg_max(value, date)
            when series = 'squares' then sum(value order by date) filter (where dataset = 'french_daily')
            else product(1 + value order by date) filter (where dataset = 'french_daily') - 1
        end as value,
        min(date) as first_date,
        max(date) filter (where value is not null) as value_date,
        bool_or(is_simulated) as is_simulated,
        max(count(value)) over whole_series > 1 as is_daily,
        max(max(date)) over whole_series as last_date
    from observations
    group by dataset, series, month
    window whole_series as (partition by dataset, series)
),

month_ends as (
    select
        months.*,
        sessions.first_session,
        coalesce(sessions.last_session, last_day(months.month)) as last_session
    from months
    left join {{ ref('int_month_ends') }} as sessions on months.month = sessions.month
)

select
    dataset,
    series,
    month,
    value,
    is_simulated
from month_ends
where
    value is not null
    -- A value from before a month's last week is not its end, and a month's return needs all its days.
    and (not is_daily or (last_date >= last_session and value_date > last_session - 8))
    and (
        dataset <> 'french_daily'
        or (first_date <= first_session and value_date >= last_session - (isodow(last_session) = 6)::integer)
    )
