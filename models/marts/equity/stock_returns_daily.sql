{{ config(materialized='cached_view', event_time='date') }}

select * exclude (has_hindsight) from {{ ref('int_classified_returns_daily') }}
