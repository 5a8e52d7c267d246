with days as (
    select
        *,
        return_innovation + feedback * variance_innovation as eta,
        return_innovation / sqrt(variance) as epsilon,
        variance_innovation / sqrt(variance) as scaled_nu,
        eta / sqrt(variance) as scaled_eta
    from {{ ref('int_variance_innovations') }}
    where model = 'asqgarch_m'
),

summaries as (
    select
        asset_id,
        as_of_date,
        discount_factor,
        feedback,
        {{ in_date_order('stddev', 'percent_return') }} as return_deviation,
        {{ in_date_order('stddev', 'variance_innovation') }} as variance_deviation,
        {{ in_date_order('stddev', 'eta') }} as cash_flow_deviation,
        {{ in_date_order('corr', 'percent_return, variance_innovation') }} as return_variance_correlation,
        {{ in_date_order('corr', 'scaled_eta, scaled_nu') }} as cash_flow_variance_correlation,
        {{ in_date_order('avg', 'epsilon * epsilon') }} as return_by_return,
        {{ in_date_order('avg', 'epsilon * scaled_nu') }} as chi,
        {{ in_date_order('avg', 'scaled_nu * scaled_nu') }} as psi,
        {{ in_date_order('avg', 'epsilon * scaled_eta') }} as return_by_cash_flow,
        {{ in_date_order('avg', 'scaled_nu * scaled_eta') }} as variance_by_cash_flow,
        {{ in_date_order('avg', 'scaled_eta * scaled_eta') }} as cash_flow_by_cash_flow
    from days
    group by asset_id, as_of_date, discount_factor, feedback
)

select
    asset_id,
    as_of_date,
    summaries.* exclude (asset_id, as_of_date),
    fits.is_simulated,
    fits.status
from {{ ref('volatility_fits') }} as fits
left join summaries using (asset_id, as_of_date)
where fits.model = 'asqgarch_m'
order by all
