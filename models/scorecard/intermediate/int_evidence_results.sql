-- Every statistic that a published figure can point to, in the unit in which the papers print it.
with terms as (
    select * from {{ ref('predictive_regressions') }}
    union all by name
    select * from {{ ref('benchmark_regressions') }}
),

results as (
    select
        regression_id as subject,
        term,
        horizon_months,
        map {
            'estimate': estimate,
            't_statistic': t_statistic,
            'r_squared': 100 * r_squared,
            'adjusted_r_squared': 100 * adjusted_r_squared,
            -- A probit with no estimate is evidence of nothing, which is a result and not a lack of data.
            'significant': if(status = 'separated', 0, (p_value < 0.05)::double),
            'positive': (estimate > 0)::double
        } as statistics
    from terms
    where sample_id <> 'full'

    union all

    select
        regression_id as subject,
        'measure' as term,
        horizon_months,
        map {
            'population_r_squared': 100 * population_r_squared,
            'r_squared_5th': 100 * r_squared_5th,
            'r_squared_median': 100 * r_squared_median,
            'r_squared_95th': 100 * r_squared_95th,
            'monthly_bias': stambaugh_bias / 12,
            'innovation_correlation': innovation_correlation
        } as statistics
    from {{ ref('return_diagnostics') }}

    union all

    select
        concat_ws('__', measure_id, var_id, shock_id) as subject,
        response_id as term,
        horizon_months,
        map {
            'negative': (response < 0)::double,
            'positive': (response > 0)::double,
            'significantly_positive': (lower_bound > 0)::double
        } as statistics
    from {{ ref('impulse_responses') }}
    where measure_id = 'hellinger'

    union all

    select
        bound_id as subject,
        format('{:g}', gamma) as term,
        0 as horizon_months,
        map { 'bill_price': discount_factor_mean, 'admissible': is_admissible::double } as statistics
    from {{ ref('discrepancy_bounds') }}
    where is_bill_price and not is_simulated
)

select
    subject,
    term,
    horizon_months,
    unnest(map_keys(statistics)) as result,
    unnest(map_values(statistics)) as value
from results
