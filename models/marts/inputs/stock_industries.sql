{{ config(materialized='cached_view') }}

select
    stock_id,
    first_date,
    last_date,
    sic,
    sector,
    is_financial,
    is_real_time,
    path,
    is_simulated,
    status
from {{ ref('int_stock_industries') }}
