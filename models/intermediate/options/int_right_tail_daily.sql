with chosen as (
    {{ chosen_tail('right') }}  -- noqa: PRS
)

select
    underlying,
    date,
    alpha,
    phi,
    tail_volatility as rtv,
    tail_probability as rtp,
    jump_intensity,
    smoothed_volatility as rtv_smoothed,
    smoothed_probability as rtp_smoothed,
    theta,
    pooling,
    pair_count,
    quote_count,
    status
from chosen
order by underlying, date
