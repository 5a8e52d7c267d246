-- Whole percentages keep a count on a band's edge from falling either way.
with bands as (
    select
        unnest([10, 15, 20, 25, 30, 35, 40]) as above_percent,
        unnest([15, 20, 25, 30, 35, 40, 100]) as up_to_percent
)

select
    counts.month,
    counts.horizon_years,
    bands.above_percent / 100 as loss_above,
    bands.up_to_percent / 100 as loss_up_to,
    sum(
        counts.probability * (
            100 * counts.default_count > bands.above_percent * counts.firm_count
            and 100 * counts.default_count <= bands.up_to_percent * counts.firm_count
        )::integer
        order by counts.default_count
    ) as probability,
    counts.status
from {{ ref('cat_default_distribution_monthly') }} as counts
cross join bands
group by counts.month, counts.horizon_years, loss_above, loss_up_to, counts.status
order by counts.month, counts.horizon_years, loss_above
