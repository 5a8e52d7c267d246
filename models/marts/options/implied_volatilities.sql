{{ config(materialized='cached_view') }}

select * from {{ ref('int_implied_volatilities') }}
