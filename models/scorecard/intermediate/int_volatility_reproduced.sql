-- Our values for seeds/published_volatility.csv.
with fits as (
    select
        *,
        -- The paper's samples start in 1990, or when the asset did.
        case asset_id
            when 'SLV' then date '2006-04-28'
            when 'IAU' then date '2005-01-28'
            when 'DEXUSEU' then date '1999-01-04'
            else date '1990-01-02'
        end as paper_start,
        is_simulated or abs(first_date - paper_start) > 10 as is_stand_in
    from {{ ref('volatility_fits') }}
    where status = 'ok'
),

parameters as (
    select * from {{ ref('volatility_parameters') }}
),

skewness as (
    select
        model,
        innovations,
        horizon_days,
        skewness
    from {{ ref('risk_term_structure') }}
    where
        asset_id = 'SPX' and as_of_date = '2007-07-31' and tail_probability = 0.01
        and model in ('tarch', 'egarch', 'aparch')
),

defaults as (
    select *
    from {{ ref('default_risk') }}
    where
        asset_id = 'SPX' and as_of_date = '2007-07-31' and tail_probability = 0.01
        and model = 'tarch' and innovations = 'bootstrap'
),

tests as (
    select
        *,
        model = 'tarch' and horizon_days = 500 as is_largest
    from {{ ref('skewness_tests') }}
    where asset_id = 'SPX' and as_of_date = '2010-11-30'
),

equation_42 as (
    select *
    from parameters
    where asset_id = 'SPX' and as_of_date = '2010-11-30' and model = 'asqgarch_m'
),

-- The paper states the first discount factor, and its A follows from the second.
feedbacks as (
    select
        rates.rho,
        {{ feedback_coefficient('delta.estimate', 'theta.estimate', 'rates.rho') }} as feedback
    from (values (0.9998), (0.985)) as rates (rho)
    inner join equation_42 as delta on delta.parameter = 'risk_aversion'
    inner join equation_42 as theta on theta.parameter = 'persistence'
),

cash_flows as (
    select
        feedbacks.*,
        days.return_innovation + feedbacks.feedback * days.variance_innovation as eta,
        days.return_innovation / sqrt(days.variance) as scaled_epsilon,
        days.variance_innovation / sqrt(days.variance) as scaled_nu,
        eta / sqrt(days.variance) as scaled_eta
    from {{ ref('volatility_innovations_daily') }} as days
    cross join feedbacks
    where days.asset_id = 'SPX' and days.as_of_date = '2010-11-30'
),

economy as (
    select *
    from {{ ref('volatility_feedback') }}
    where asset_id = 'SPX' and as_of_date = '2010-11-30'
),

from_2007 (exhibit, statistic, reproduced) as (
    select
        'Figure 6',
        'One-day skewness, bootstrapped',
        avg(skewness)
    from skewness
    where horizon_days = 1 and innovations = 'bootstrap'
    union all
    select
        'Figure 7',
        'Four-year skewness, mean of the five other than bootstrapped TARCH',
        avg(skewness)
    from skewness
    where horizon_days = 1000 and not (model = 'tarch' and innovations = 'bootstrap')
    union all
    select
        unnest(['Figure 10', 'Section 5', 'Section 5']),
        unnest(['Worst-case default rate', 'Mean default rate', 'Return correlation'])
        || if(horizon_days = 252, ' at one year', ' at five years'),
        unnest([worst_default_rate, default_probability, return_correlation])
    from defaults
    where horizon_days in (252, 1260)
),

from_2010 (exhibit, statistic, reproduced, is_unlike_paper) as (
    select
        unnest(['Figure 8', 'Figure 8', 'Figure 9']),
        unnest(['Lower critical value', 'Upper critical value', 'Skewness test t'])
        || format(', TARCH at {} days', horizon_days),
        unnest([lower_critical_value, upper_critical_value, t_statistic]),
        unnest([effort <> 'paper', effort <> 'paper', false])
    from tests
    where model = 'tarch'
    union all
    select
        'Figure 9',
        unnest(['Other t-statistics beyond two', 'Rejections at the Monte Carlo critical values']),
        unnest([count_if(abs(t_statistic) > 2 and not is_largest), count_if(is_rejected)]),
        unnest([false, bool_or(effort <> 'paper')])
    from tests
    having count(t_statistic) = 25
    union all
    select
        'Equation 42',
        unnest(['Estimate of ', 't-statistic of ']) || replace(parameter, '_', ' '),
        unnest([estimate, outer_product_t_statistic]),
        false
    from equation_42
    union all
    select
        unnest(['Section 7.1', 'Section 7.1', 'Section 7.1', 'Equation 43', 'Equation 43']),
        unnest([
            'Standard deviation of returns', 'Standard deviation of variance innovations',
            'Correlation of returns and variance innovations', 'Chi', 'Psi'
        ]),
        unnest([return_deviation, variance_deviation, return_variance_correlation, chi, psi]),
        false
    from economy
    union all
    select
        unnest(['Section 7.1', 'Section 7.1', 'Section 7.1', 'Equation 43', 'Equation 43', 'Equation 43']),
        unnest([
            'A', 'Standard deviation of cash-flow innovations', 'Weighted correlation of cash flow and variance',
            'Return by cash flow', 'Variance by cash flow', 'Cash flow by cash flow'
        ]) || ', discount factor ' || rho::double,
        unnest([
            any_value(feedback), stddev(eta), corr(scaled_eta, scaled_nu),
            avg(scaled_epsilon * scaled_eta), avg(scaled_nu * scaled_eta), avg(scaled_eta * scaled_eta)
        ]),
        false
    from cash_flows
    group by rho
    union all
    select
        'Figure 12',
        if(source = 'vix', 'Correlation of returns with VIX', 'Most negative correlation with a model''s innovations'),
        min(correlation),
        bool_or(source = 'vix' and (year(first_date) > 1990 or is_simulated))
    from {{ ref('volatility_innovation_correlations') }}
    where asset_id = 'SPX' and as_of_date = '2010-11-30' and period = 'all'
    group by all
),

gammas as (
    select
        'Table 1' as exhibit,
        'Gamma of ' || if(fits.asset_id in ('IAU', 'GLD'), 'gold', fits.asset_id) as statistic,
        parameters.estimate as reproduced,
        -- The paper's gold fund is IAU.
        fits.is_stand_in or fits.asset_id = 'GLD' as is_stand_in
    from parameters
    inner join fits using (asset_id, model, as_of_date)
    where fits.as_of_date = '2010-11-29' and fits.model = 'tarch' and parameters.parameter = 'gamma'
    qualify row_number() over (partition by statistic order by fits.asset_id desc) = 1
),

index_sample as (
    select bool_or(is_stand_in) as is_stand_in
    from fits
    where asset_id = 'SPX'
),

reproduced as (
    select * from gammas
    union all by name
    select
        from_2007.*,
        index_sample.is_stand_in
    from from_2007 cross join index_sample
    union all by name
    select
        from_2010.exhibit,
        from_2010.statistic,
        from_2010.reproduced,
        index_sample.is_stand_in or from_2010.is_unlike_paper as is_stand_in
    from from_2010 cross join index_sample
)

select
    published.paper,
    reproduced.*
from reproduced
inner join {{ ref('published_volatility') }} as published using (exhibit, statistic)
where reproduced.reproduced is not null
