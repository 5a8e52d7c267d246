{{ config(event_time='month') }}

-- The factors, and the measures that some sort or pricing test uses.
-- A measure is marked, since a user's may bear a factor's name.
with wanted as (
    select unnest(list_append(control_ids, 'measure ' || measure_id)) as series_id
    from {{ ref('int_sorts') }}
    union
    select unnest(list_append(control_ids, 'measure ' || measure_id)) as series_id
    from {{ ref('int_pricings') }}
),

measures as (
    select
        'measure ' || measure_id as series_id,
        month,
        value
    from {{ ref('measures_monthly') }}
    where value is not null
)

select measures.* from measures
semi join wanted using (series_id)

union all

select
    factor as series_id,
    month,
    factor_return as value
from {{ ref('factor_returns_monthly') }}
