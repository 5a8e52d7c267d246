with measure_values as (
    {{ all_measure_values() }}
)

select
    measure_id,
    date as month,
    value,
    status,
    value_low,
    value_high
from measure_values
where frequency = 'monthly'
order by measure_id, month
