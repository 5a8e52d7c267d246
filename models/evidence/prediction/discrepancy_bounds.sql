select
    bound_id,
    gamma,
    mean as discount_factor_mean,
    is_bill_price,
    bound,
    if(isfinite(model_discrepancy), model_discrepancy, null) as model_discrepancy,
    model_discrepancy >= bound as is_admissible,
    first_month,
    last_month,
    observation_count,
    asset_count,
    is_simulated,
    status
from {{ ref('est_discrepancy_bounds') }}
order by bound_id, gamma, mean
