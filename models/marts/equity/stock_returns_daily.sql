{{ config(materialized='cached_view') }}

select * from {{ ref('int_stock_returns_daily') }}
