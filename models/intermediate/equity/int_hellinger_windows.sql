{{ config(materialized='cached_view') }}

select * from {{ ref('est_hellinger_portfolios') }}
union all by name
select * from {{ ref('est_hellinger_stocks') }}
