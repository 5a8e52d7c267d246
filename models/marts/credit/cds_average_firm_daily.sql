select
    date,
    unnest([3, 5, 7, 10]) as tenor_years,
    unnest(survival) as survival_probability,
    unnest(model_survival) as model_survival_probability,
    unnest(spreads) as spread,
    unnest(model_spreads) as model_spread,
    status
from {{ ref('est_cds_beliefs') }}
order by date, tenor_years
