with measure_values as (
    select
        path,
        lower(name) as measure_id,
        date,
        value
    from {{ ref('raw_user_measures') }}
    where rejection is null
    -- The regressions take powers of the values, which would underflow.
    qualify if(
        max(abs(value)) over (partition by lower(name)) between 5e-324 and 1e-50,
        error('The measure ' || name || ' in ' || path || ' is never above 1e-50 in size. Multiply it by a constant.'),
        true
    )
)

{{ one_row_per('measure_values', ['measure_id', 'date'], ['value']) }}
