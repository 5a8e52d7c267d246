with measure_values as (
    {{ from_measure_sources('measure_values', ['measure_id', 'frequency', 'date', 'value', 'status']) }}
)

select
    measure_id,
    date,
    value,
    status
from measure_values
where frequency = 'daily'
order by measure_id, date
