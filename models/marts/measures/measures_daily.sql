with measure_values as (
    {{ all_measure_values() }}
)

select
    measure_id,
    date,
    value,
    status,
    value_low,
    value_high
from measure_values
where frequency = 'daily'
order by measure_id, date
