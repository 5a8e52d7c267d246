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
        status
    from {{ ref('est_cat_surface') }}
)

select
    points.*,
    coalesce(points.date >= {{ setting('cds_estimation_end') }}, false) as is_real_time
from points
order by points.date, points.horizon_years, points.loss_threshold
