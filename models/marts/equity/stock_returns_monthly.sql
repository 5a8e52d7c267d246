{{ config(materialized='cached_view', event_time='month') }}

select * from {{ ref('int_stock_returns_monthly') }}
