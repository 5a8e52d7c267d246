{{ config(materialized='incremental_by_month', event_time='date') }}

with by_tenor as (
    select
        entity_id,
        date,
        unnest([3, 5, 7, 10]) as tenor_years,
        unnest([spread_3y, spread_5y, spread_7y, spread_10y]) as spread,
        unnest([survival_3y, survival_5y, survival_7y, survival_10y]) as survival_probability,
        discount_source,
        status
    from {{ recent(ref('est_cds_survival')) }}
)

select * replace (if(spread is null, 'not_quoted', status) as status)
from by_tenor
