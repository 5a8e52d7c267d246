{{ config(materialized='incremental_by_month', event_time='date') }}

-- One row for each stock and date of the plain panels, with its return since the close before.
with holiday_rows as (
    select * from {{ recent(ref('int_panel_holiday_rows'), months=1) }}
),

panel as not materialized (
    select panel.* from {{ recent(ref('stg_stocks__panel'), 'month', months=1) }} as panel
    anti join {{ ref('int_unfinished_panels') }} using (path, month)
    where not (panel.is_daily and panel.date in (select holiday_rows.date from holiday_rows))
),

-- A return stated for a holiday belongs to the next session. One from closes gets there by itself.
carried as (
    select
        stock_id,
        next_session,
        product(1 + stated_return order by date) as growth
    from holiday_rows
    where stated_return <> 0
    group by stock_id, next_session
),

repeating as (
    select
        is_daily,
        stock_id,
        month
    from panel
    group by is_daily, stock_id, month
    having count(*) > bit_count(bit_or({{ day_bit('date') }}))
),

repeats as (
    select panel.* from panel
    semi join repeating using (is_daily, stock_id, month)
),

collapsed as (
    {{ one_row_per(
        'repeats',
        ['stock_id', 'date', 'month', 'is_daily'],
        ['stated_return', 'close', 'price', 'market_cap', 'exchange_code', 'sic']
    ) }}
),

distinct_rows as (
    select panel.* exclude (path) from panel  -- noqa: RF02
    anti join repeating using (is_daily, stock_id, month)
    union all by name
    select * exclude (path) from collapsed
),

sessions as (
    select
        date,
        lead(date) over (order by date) as next_session
    from {{ ref('int_trading_days') }}
),

calendar as (
    select
        unnest(generate_series(date + 1, next_session, interval 1 day))::date as day,
        date as previous_session
    from sessions
),

lagged as (
    select
        *,
        lag(close ignore nulls) over history as previous_close,
        lag(if(close is null, null, date) ignore nulls) over history as previous_date
    from distinct_rows
    window history as (partition by is_daily, stock_id order by date)
)

select
    lagged.is_daily,
    lagged.stock_id,
    lagged.date,
    coalesce(
        (1 + lagged.stated_return) * carried.growth - 1,
        lagged.stated_return,
        if(datediff('month', lagged.previous_date, lagged.date) <= 1, lagged.close / lagged.previous_close - 1, null)
    ) as total_return,
    coalesce(
        lagged.is_daily and lagged.stated_return is null and total_return is not null
        and lagged.previous_date < calendar.previous_session, false
    ) as spans_gap,
    lagged.price,
    lagged.market_cap,
    lagged.exchange_code,
    lagged.sic,
    lagged.is_simulated
from lagged
left join calendar on lagged.date = calendar.day
left join carried on lagged.date = carried.next_session and lagged.stock_id = carried.stock_id and lagged.is_daily
