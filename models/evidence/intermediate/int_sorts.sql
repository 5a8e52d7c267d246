-- The spec seed with its default row spelled out.
with specs as (
    select * from {{ ref('sort_specs') }}
),

unsorted_measures as (
    select measure_id from {{ ref('measures') }} as measures
    anti join specs using (measure_id)
    where measures.is_headline
),

spelled_out as (
    select * from specs
    where measure_id <> '*'
    union all by name
    select
        unsorted_measures.measure_id,
        specs.* exclude (measure_id)  -- noqa: RF02
    from specs
    cross join unsorted_measures
    where specs.measure_id = '*'
)

select
    measure_id || '__' || variant as sort_id,
    * exclude (variant),
    {{ control_ids('controls') }} as control_ids
from spelled_out
order by sort_id
