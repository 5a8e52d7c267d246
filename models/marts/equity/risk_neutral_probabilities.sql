with states as (
    select
        measure_id,
        date_trunc('month', date)::date as month,
        unnest(states) as state
    from {{ ref('int_hellinger_windows') }}
)

select
    measure_id,
    month,
    state['date'] as date,
    state['probability'] as probability
from states
order by all
