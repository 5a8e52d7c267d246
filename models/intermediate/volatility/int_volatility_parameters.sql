{{ config(event_time='as_of_date') }}

with parameters as (
    select
        asset_id,
        model,
        as_of_date,
        status,
        unnest(parameters) as parameter,
        unnest(estimates) as estimate,
        unnest(standard_errors) as standard_error,
        unnest(outer_product_errors) as outer_product_error
    from {{ ref('est_volatility_fits') }}
)

select
    asset_id,
    parameters.model,
    as_of_date,
    parameters.parameter,
    parameters.estimate,
    parameters.standard_error,
    parameters.estimate / nullif(parameters.standard_error, 0) as t_statistic,
    samples.is_simulated,
    parameters.status,
    parameters.outer_product_error,
    parameters.estimate / nullif(parameters.outer_product_error, 0) as outer_product_t_statistic
from parameters
inner join {{ ref('int_volatility_samples') }} as samples using (asset_id, as_of_date)
order by all
