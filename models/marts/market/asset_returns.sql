{{ config(materialized='cached_view') }}

select * from {{ ref('int_asset_returns') }}
