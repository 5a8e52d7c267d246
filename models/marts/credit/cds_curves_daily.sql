{{ config(materialized='cached_view') }}

select * from {{ ref('int_cds_curves_daily') }}
