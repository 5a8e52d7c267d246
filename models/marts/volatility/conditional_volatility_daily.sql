{{ config(materialized='cached_view', event_time='as_of_date') }}

select * from {{ ref('int_conditional_volatility_daily') }}
