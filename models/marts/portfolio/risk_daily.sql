{{ config(materialized='cached_view', event_time='date') }}

select * from {{ ref('int_risk_daily') }}
