select
    date,
    frailty_probability,
    extreme_probability,
    spreads[2] as curve_level,
    spreads[4] - spreads[1] as curve_slope,
    firm_count,
    status
from {{ ref('est_cds_beliefs') }}
order by date
