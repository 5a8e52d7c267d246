select
    asset_id,
    as_of_date,
    date,
    percent_return,
    variance,
    return_innovation,
    variance_innovation,
    return_innovation + feedback * variance_innovation as cash_flow_innovation,
    is_simulated
from {{ ref('int_variance_innovations') }}
where model = 'asqgarch_m'
order by all
