select
    underlying,
    date,
    side,
    pooling,
    is_paper_pooling,
    alpha,
    phi,
    theta,
    tail_volatility,
    jump_intensity,
    tail_probability,
    pair_count,
    quote_count,
    status
from {{ ref('int_tail_estimates_daily') }}
where is_main
