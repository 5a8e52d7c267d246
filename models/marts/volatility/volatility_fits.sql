select
    asset_id,
    fits.model,
    as_of_date,
    fits.mean,
    samples.first_date,
    samples.last_date,
    samples.observation_count,
    fits.log_likelihood,
    fits.volatilities[-1] / 100 as next_volatility,
    fits.is_at_bound,
    fits.floor_count,
    samples.is_inverted,
    samples.is_simulated,
    fits.status
from {{ ref('est_volatility_fits') }} as fits
inner join {{ ref('int_volatility_samples') }} as samples using (asset_id, as_of_date)
order by all
