-- CAT's distribution expects as many defaults within five years as the quotes imply, on every day and at month ends.
with quoted as (
    select
        date,
        avg(1 - survival_5y) as share
    from {{ ref('int_cds_usable_curves') }}
    where is_in_pool
    group by date
),

month_ends as (
    select
        month,
        sum(default_count * probability / firm_count) as share
    from {{ ref('cat_default_distribution_monthly') }}
    where horizon_years = 5
    group by month
),

modelled as (
    select
        date,
        expected_default_share as share
    from {{ ref('cat_surface_daily') }}
    where horizon_years = 5

    union all

    select
        days.date,
        month_ends.share
    from month_ends
    inner join {{ ref('int_cds_days') }} as days on month_ends.month = date_trunc('month', days.date)
    where days.is_month_end
)

select modelled.date
from modelled
inner join quoted on modelled.date = quoted.date
where coalesce(abs(modelled.share - quoted.share) > 1e-6, true)
