{{ config(materialized='incremental_by_month', event_time='date') }}

-- The panels' own calendars, marking the last date of each month that the data has finished.
with days as (
    select
        is_daily,
        date,
        date_trunc('month', date)::date as month,
        count(*) as stock_count,
        bool_or(is_simulated) as has_simulated_stocks
    from {{ recent(ref('int_stock_rows')) }}
    -- A delisting table may run on past the prices.
    where not is_delisting
    group by is_daily, date
),

lone_month_ends as (
    {% for raw_table in ['raw_crsp_prices', 'raw_stock_panel'] -%}
        select distinct
            path,
            date
        from {{ ref(raw_table) }}
        where frequency = 'month_end'
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- Such a file is read as monthly, which cannot be trusted if it is also just what the daily files lack.
doubts as (
    select
        any_value(concat(
            lone_month_ends.path, ' holds only ', lone_month_ends.date,
            ', so its returns could be daily or monthly. Put `daily` or `monthly` in its name.'
        )) as message
    from lone_month_ends
    inner join days on days.is_daily and days.month = date_trunc('month', lone_month_ends.date)
    group by lone_month_ends.date
    having max(days.date) < lone_month_ends.date
),

month_ends as (
    select * from {{ ref('int_month_ends') }}
),

risk_free as (
    select * from {{ ref('int_factors_daily') }}
)

select
    days.*,
    days.has_simulated_stocks or coalesce(risk_free.is_simulated, false) as is_simulated,
    risk_free.risk_free,
    not days.is_daily or coalesce(
        (
            days.date >= month_ends.last_session
            -- Another exchange's month may end on another day of its last week.
            or (
                days.date > month_ends.last_session - 8
                and datediff('month', days.month, lead(days.month) over in_order) = 1
            )
        )
        and days.date = max(days.date) over (partition by days.is_daily, days.month),
        false
    ) as is_month_end
from days
left join month_ends on days.month = month_ends.month
left join risk_free on days.is_daily and days.date = risk_free.date
where (select max(error(doubts.message)) from doubts) is null
window in_order as (partition by days.is_daily order by days.date)
