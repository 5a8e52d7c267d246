-- Every statistic that a published figure can point to, in the unit in which the papers print it.
with terms as (
    select * from {{ ref('int_regression_terms') }}
    where sample_id <> 'full'
),

-- Significance is by Newey-West's errors, as in the papers.
results as (
    select
        terms.regression_id as subject,
        terms.term,
        terms.horizon_months,
        map {
            'estimate': terms.estimate,
            't_statistic': terms.t_statistic,
            'r_squared': 100 * terms.r_squared,
            'adjusted_r_squared': 100 * terms.adjusted_r_squared,
            'significant': (abs(coalesce(terms.t_statistic, linear.t_statistic)) > 1.959964)::double,
            'positive': (terms.estimate > 0)::double
        } as statistics
    from terms
    -- A probit without an estimate is no evidence either way, so the linear probability model answers for it.
    left join terms as linear
        on
            terms.status = 'separated' and linear.regression_id = terms.regression_id || '_linear'
            and terms.term = linear.term and terms.horizon_months = linear.horizon_months
    where terms.regression_id in (select figures.subject from {{ ref('published_evidence') }} as figures)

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
            'significantly_positive': (lower_bound > 0)::double,
            'significant': (lower_bound > 0 or upper_bound < 0)::double
        } as statistics
    from {{ ref('impulse_responses') }}
    where measure_id in ('hellinger', 'hellinger_var')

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
