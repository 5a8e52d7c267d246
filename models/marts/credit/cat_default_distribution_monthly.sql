select
    date_trunc('month', date)::date as month,
    horizon_years,
    unnest(range(firm_count + 1))::integer as default_count,
    unnest(distribution) as probability,
    firm_count,
    status
from {{ ref('est_cat_surface') }}
where is_month_end
order by month, horizon_years, default_count
