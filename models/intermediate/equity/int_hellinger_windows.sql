{{ config(materialized='cached_view', event_time='date') }}

select * from {{ ref('est_hellinger_portfolios') }}
union all by name
select * from {{ ref('est_hellinger_stocks') }}
