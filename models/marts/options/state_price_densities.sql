{{ config(materialized='cached_view') }}

select
    underlying,
    date,
    unnest(excess_returns) as excess_return,
    unnest(densities) as density,
    unnest(cumulative_probabilities) as cumulative_probability
from {{ ref('est_state_price_densities') }}
