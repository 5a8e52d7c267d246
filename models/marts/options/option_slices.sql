{{ config(materialized='cached_view', event_time='date') }}

select * from {{ ref('int_option_slices') }}
