with points as (
    select
        date,
        horizon_years,
        unnest(loss_thresholds) as loss_threshold,
        unnest(probabilities) as probability,
        unnest(normal_approximations) as normal_approximation,
        normal_approximation - probability as approximation_gap,
        firm_count,
        bounded_count,
        unestimated_count,
        status,
        unnest(probabilities_low) as probability_low,
        unnest(probabilities_high) as probability_high,
        expected_default_share
    from {{ ref('est_cat_surface') }}
)

select
    points.* exclude (probability_low, probability_high, expected_default_share),  -- noqa: RF02
    coalesce(points.date >= {{ setting('cds_estimation_end') }}, false) as is_real_time,
    points.probability_low,
    points.probability_high,
    points.expected_default_share
from points
order by points.date, points.horizon_years, points.loss_threshold
