{{ config(materialized='incremental_by_month', event_time='month') }}

with stock_rows as not materialized (
    select * from {{ recent(ref('int_stock_rows'), months=2) }}
),

finished_months as (
    select month from {{ ref('int_stock_days') }}
    where is_daily and is_month_end
),

-- The files may resume in the middle of a month.
begun_months as (
    select month from {{ ref('int_stock_days') }}
    where is_daily and day(date) <= 8
),

compounded as (
    select
        stock_id,
        date_trunc('month', date)::date as month,
        -- Logarithms are summed as integers, since a sum of doubles depends on the order in which threads add them.
        sum((ln(greatest(1 + total_return, 1e-100)) * 2 ^ 52)::bigint) filter (where total_return is not null)
            as log_return,
        arg_min_null(total_return, date) is not null as starts_with_a_return,
        min(date) as first_date,
        arg_max(price, date) as price,
        arg_max(market_cap, date) as market_cap,
        arg_max(exchange_code, date) as exchange_code,
        arg_max(sic, date) as sic,
        bool_or(is_delisting) as is_delisting,
        bool_or(is_simulated) as is_simulated
    from stock_rows
    where is_daily
    group by stock_id, month
),

from_daily as (
    select
        compounded.* exclude (log_return, starts_with_a_return, first_date),  -- noqa: RF02
        -- A stock that first appears after the month has begun, or with a price alone, has no return for all of it.
        if(
            (compounded.starts_with_a_return and compounded.first_date <= calendar.first_session)
            or (
                datediff('month', lag(compounded.month) over history, compounded.month) = 1
                and (compounded.is_delisting or compounded.month in (select begun_months.month from begun_months))
            ),
            exp(compounded.log_return / 2 ^ 52) - 1, null
        ) as total_return
    from compounded
    left join {{ ref('int_month_ends') }} as calendar on compounded.month = calendar.month
    window history as (partition by compounded.stock_id order by compounded.month)
    qualify compounded.is_delisting or compounded.month in (select finished_months.month from finished_months)
),

-- A monthly file speaks for every stock-month that it has, even one that it puts outside the universe.
in_monthly_files as (
    select
        permno::varchar as stock_id,
        date as month
    from {{ recent(ref('int_crsp_rows'), months=2) }}
    where not is_daily
    union all
    select
        stock_id,
        date as month
    from {{ recent(ref('int_panel_rows'), months=2) }}
    where not is_daily
),

daily_only as (
    select from_daily.* from from_daily
    anti join in_monthly_files using (stock_id, month)
),

from_monthly as (
    select
        * exclude (is_daily, date, spans_gap),
        date as month
    from stock_rows
    where not is_daily
),

months as (
    select * from daily_only
    union all by name
    select from_monthly.* from from_monthly
    anti join daily_only using (stock_id, month)
)

select
    stock_id,
    month,
    total_return,
    if(datediff('month', lag(month) over history, month) = 1, lag(market_cap) over history, null) as lagged_market_cap,
    market_cap,
    price,
    {{ exchange_name('exchange_code') }} as exchange,
    sic,
    is_delisting,
    is_simulated
from months
window history as (partition by stock_id order by month)
order by month, stock_id
