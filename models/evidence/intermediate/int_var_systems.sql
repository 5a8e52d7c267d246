with known as (
    {{ known_series() }}
),

observed as (
    select list(distinct series_id) as series_ids from {{ ref('int_evidence_values') }}
),

specs as (
    select
        *,
        {{ words('variables') }} as named_ids
    from {{ ref('var_specs') }}
),

paired as (
    select
        specs.*,
        measures.measure_id,
        list_filter(specs.named_ids, lambda name: name <> 'measure') as other_ids,  -- noqa: RF02
        list_transform(
            specs.named_ids,
            lambda name: if(name = 'measure', 'measure:' || measures.measure_id, name)  -- noqa: RF02
        ) as used_ids
    from specs
    left join {{ ref('measures') }} as measures
        on
            {{ covers('specs.measures', 'measures.measure_id', 'measures.is_headline') }}
            and not list_contains(specs.named_ids, 'measure:' || measures.measure_id)
)

select
    paired.* exclude (named_ids, other_ids, used_ids),  -- noqa: RF02
    paired.used_ids as series_ids,
    list_has_all(
        coalesce(observed.series_ids, []),
        {{ checked_series('paired.other_ids', "'var_specs.csv: the system ' || paired.var_id") }}
    ) as has_inputs,
    list_transform(
        paired.used_ids,
        lambda name: paired.trend <> 'none' and list_contains(known.level_ids, name)  -- noqa: RF02
    ) as is_detrended,
    {{ are_real_time('paired.used_ids') }} as is_real_time,
    list_has_any(paired.used_ids, known.simulated_ids) as is_simulated
from paired
cross join known
cross join observed
order by paired.var_id, paired.measure_id
