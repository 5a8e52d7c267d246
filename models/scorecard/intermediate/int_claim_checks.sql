-- Each check counts the results that it names, and those of them that pass. Simulated data gives no result.
with figures as (
    select * from {{ ref('replication_scorecard') }}
    where verdict <> 'no data'
),

slopes as (
    select * from {{ ref('predictive_regressions') }}
    where term = 'measure' and status = 'ok' and not is_simulated
),

results as (
    select
        unnest(['figure_matches', 'figure_sign', 'figure_significant']) as source,
        paper,
        exhibit as subject,
        statistic as term,
        unnest([verdict = 'matches', reproduced * published > 0, reproduced * sign(published) > 1.959964]) as passes,
        role = 'fitted' as is_fitted
    from figures

    union all by name

    select
        unnest(['newey_west', 'regression']) as source,
        regression_id as subject,
        horizon_months,
        estimate,
        unnest([abs(t_statistic) > 1.959964, p_value < 0.05]) as passes
    from slopes

    union all by name

    -- A variant agrees if it has the main index's sign, and is significant exactly when that is.
    select
        'variant' as source,
        variants.regression_id as subject,
        variants.horizon_months,
        variants.estimate * baseline.estimate > 0
        and (abs(variants.t_statistic) > 1.959964) = (abs(baseline.t_statistic) > 1.959964) as passes
    from slopes as variants
    inner join slopes as baseline
        on variants.test_id = baseline.test_id and variants.horizon_months = baseline.horizon_months
    where baseline.measure_id = 'hellinger' and starts_with(variants.measure_id, 'hellinger_')

    union all by name

    select
        'forecast' as source,
        regression_id as subject,
        horizon_months,
        r_squared > 0 and p_value < 0.05 as passes
    from {{ ref('out_of_sample_tests') }}
    where status = 'ok' and not is_simulated

    union all by name

    select
        unnest(['response_sign', 'response']) as source,
        measure_id || '__' || var_id as subject,
        response_id as term,
        horizon_months,
        response as estimate,
        unnest([true, lower_bound > 0 or upper_bound < 0]) as passes
    from {{ ref('impulse_responses') }}
    where shock_id = 'measure' and status = 'ok' and not is_simulated

    union all by name

    select
        'risk_price' as source,
        pricing_id as subject,
        estimate,
        p_value < 0.05 as passes
    from {{ ref('risk_prices') }}
    where term = 'measure' and status = 'ok' and not is_simulated and not is_survivors_only
),

checks as (
    select * from {{ ref('published_claim_checks') }}
),

-- A pattern is matched once against each distinct subject, and not against every result.
subjects as (
    select
        checks.*,
        named.subject as matched_subject
    from checks
    left join (select distinct results.source, results.subject from results) as named  -- noqa: LT09, ST05
        on checks.source = named.source and regexp_full_match(named.subject, checks.subject)
)

select
    subjects.paper,
    subjects.claim_id,
    subjects.step,
    subjects.stage,
    subjects.description,
    count(results.passes) as result_count,
    count(*) filter (results.passes and coalesce(subjects.sign * results.estimate > 0, true)) as pass_count,
    coalesce(bool_or(results.is_fitted), false) as is_fitted
from subjects
left join results
    on
        subjects.source = results.source and subjects.matched_subject = results.subject
        and subjects.paper = coalesce(results.paper, subjects.paper)
        and (subjects.term is null or regexp_full_match(results.term, subjects.term))
        and coalesce(results.horizon_months between subjects.first_horizon and subjects.last_horizon, true)
group by all
order by subjects.paper, subjects.claim_id, subjects.step
