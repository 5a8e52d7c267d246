-- The settings fill the cells that a spec leaves empty.
select
    measure_id as spec_id,
    name,
    {{ option_underlying('specs.underlying') }} as underlyings,
    side,
    side = 'right' as is_call,
    measure_id in ('ltv_*', 'rtv_*') as is_main,
    coalesce(specs.pooling, if(tenor_days is null, {{ setting('tail_pooling') }}, 'daily')) as pooling,
    coalesce(
        specs.threshold, if(side = 'right', {{ setting('tail_call_threshold') }}, {{ setting('tail_put_threshold') }})
    ) as threshold,
    min_days,
    max_days,
    weekdays,
    tenor_days,
    jump_deviations
from {{ ref('tail_specs') }} as specs
