{{ config(materialized='cached_view', event_time='month') }}

select
    sort_id::varchar as sort_id,
    stock_id::varchar as stock_id,
    month,
    beta,
    observation_count::integer as observation_count,
    portfolio::varchar as portfolio,
    if(beta is null, 'collinear', 'ok') as status
from {{ ref('est_stock_betas') }}
