with scores as (
    select
        surface.date,
        surface.loss_threshold,
        components.component,
        sum(components.loading * (surface.probability - components.mean_probability) order by surface.horizon_years)
            as score
    from {{ ref('int_cat_surface_daily') }} as surface
    inner join {{ ref('est_cat_components') }} as components
        on surface.loss_threshold = components.loss_threshold and surface.horizon_years = components.horizon_years
    group by all
),

structures as (
    select
        date,
        loss_threshold,
        {%- for horizon in [3, 5, 7, 10] %}
            max(probability) filter (horizon_years = {{ horizon }}) as cat_{{ horizon }}y,
        {%- endfor %}
        min(status) as status
    from {{ ref('int_cat_surface_daily') }}
    group by date, loss_threshold
)

select
    structures.* exclude (status),  -- noqa: RF02
    max(scores.score) filter (scores.component = 1) as level_factor,
    max(scores.score) filter (scores.component = 2) as slope_factor,
    max(scores.score) filter (scores.component = 3) as curvature_factor,
    structures.status
from structures
left join scores on structures.date = scores.date and structures.loss_threshold = scores.loss_threshold
group by all
order by structures.date, structures.loss_threshold
