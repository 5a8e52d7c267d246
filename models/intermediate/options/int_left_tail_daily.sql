with chosen as (
    {{ chosen_tail('left') }}  -- noqa: PRS
)

select
    underlying,
    date,
    alpha,
    phi,
    tail_volatility as ltv,
    tail_probability as ltp,
    jump_intensity,
    smoothed_volatility as ltv_smoothed,
    smoothed_probability as ltp_smoothed,
    theta,
    pooling,
    pair_count,
    quote_count,
    status
from chosen
order by underlying, date
