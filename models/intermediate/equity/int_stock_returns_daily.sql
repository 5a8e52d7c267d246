{{ config(materialized='cached_view', event_time='date') }}

select
    stock_id,
    date,
    if(spans_gap, null, stock_rows.total_return) as total_return,
    market_cap,
    price,
    {{ exchange_name('exchange_code') }} as exchange,
    sic,
    is_delisting,
    is_simulated
from {{ ref('int_stock_rows') }} as stock_rows
where is_daily
