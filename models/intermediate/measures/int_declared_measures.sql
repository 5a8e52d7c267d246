select
    measure_id,
    name,
    family,
    unit,
    description,
    band,
    bool_and(is_real_time) as is_real_time,
    bool_or(is_simulated) as is_simulated,
    is_headline
from {{ ref('int_declared_measure_values') }}
group by all
