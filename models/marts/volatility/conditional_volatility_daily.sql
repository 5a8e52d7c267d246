{{ config(materialized='cached_view') }}

select * from {{ ref('int_conditional_volatility_daily') }}
