{{ config(materialized='incremental_by_month', event_time='month') }}

-- A delisting gets its row before its month has ended. Without those rows, a new day seldom reaches the sorts.
select
    stock_id,
    month,
    total_return,
    market_cap,
    price,
    exchange = 'NYSE' as is_nyse,
    is_delisting
from {{ recent(ref('stock_returns_monthly'), 'month') }}
where month in (select finished.month from {{ ref('int_stock_months') }} as finished)
