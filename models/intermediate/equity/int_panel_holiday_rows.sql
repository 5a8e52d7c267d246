{{ config(materialized='incremental_by_month', event_time='date') }}

-- The rows of daily panels on days when their market was closed. A day that is no session in New York still counts as
-- open if most stocks have a row and a tenth of them move, as in the panel of another exchange.
with panel as not materialized (
    select * from {{ recent(ref('raw_stock_panel'), months=1) }}
    where frequency = 'daily' and rejection is null
),

sessions as (
    select
        date as previous_session,
        lead(date) over (order by date) as next_session
    from {{ ref('int_trading_days') }}
),

dates as (
    select distinct date from panel
),

-- The calendar lacks the Saturday sessions, which ended in 1952.
holidays as (
    select
        dates.date,
        sessions.previous_session,
        sessions.next_session
    from dates
    asof inner join sessions on dates.date > sessions.previous_session
    where dates.date < sessions.next_session and year(dates.date) > 1952
),

-- The few rows are picked from the raw table, since staging would first convert every row of the panel.
picked as materialized (
    select
        ticker,
        date,
        ret,
        close
    from panel
    where date in (select unnest([holidays.date, holidays.previous_session]) from holidays)
),

nearby as (
    select
        upper(ticker) as stock_id,
        date,
        date_trunc('month', date)::date as month,
        if(ret >= -1, ret, null) as stated_return,
        close
    from picked
),

stock_counts as (
    select
        date,
        count(distinct stock_id) as stock_count
    from nearby
    group by date
),

closed as (
    select
        holidays.date,
        holidays.next_session
    from holidays
    inner join stock_counts on holidays.previous_session = stock_counts.date
    inner join nearby as quoted on holidays.date = quoted.date
    left join nearby as earlier on quoted.stock_id = earlier.stock_id and holidays.previous_session = earlier.date
    group by holidays.date, holidays.next_session, stock_counts.stock_count
    having
        2 * count(distinct quoted.stock_id) <= stock_counts.stock_count
        or 10 * count(*) filter (coalesce(quoted.stated_return <> 0, quoted.close <> earlier.close)) < count(*)
)

select
    nearby.stock_id,
    nearby.date,
    nearby.month,
    closed.next_session,
    max(nearby.stated_return) as stated_return,
    count(*) as row_count
from nearby
inner join closed on nearby.date = closed.date
group by all
