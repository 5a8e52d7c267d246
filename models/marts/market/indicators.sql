with specs as (
    select * from {{ ref('indicator_specs') }}
    qualify row_number() over (partition by indicator_id order by preference) = 1
),

spans as (
    select
        indicator_id,
        any_value(source) as source,
        min(month) as first_month,
        max(month) as last_month,
        bool_or(is_simulated) as is_simulated
    from {{ ref('indicators_monthly') }}
    group by indicator_id
)

select
    specs.indicator_id,
    specs.name,
    specs.kind,
    specs.unit,
    spans.source,
    spans.first_month,
    spans.last_month,
    specs.is_real_time,
    spans.is_simulated
from specs
left join spans on specs.indicator_id = spans.indicator_id
order by specs.indicator_id
