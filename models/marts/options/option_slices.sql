{{ config(materialized='cached_view') }}

select * from {{ ref('int_option_slices') }}
