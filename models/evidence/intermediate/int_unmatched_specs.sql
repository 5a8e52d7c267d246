-- A built-in measure or the S&P 500 may just lack its input, so naming one is no mistake.
with known as (
    select
        'measure' as kind,
        unnest({{ built_in_measure_ids() }} || ['*', 'all', 'headline', 'option_shortfall_spx']) as name
    union
    select
        'measure' as kind,
        measure_id
    from {{ ref('hellinger_specs') }}
    union
    select
        'measure' as kind,
        measure_id
    from {{ ref('measures') }}
    union
    select
        'ticker' as kind,
        unnest(list(distinct asset_id) || ['*', 'SPX', 'VIX']) as name
    from {{ ref('asset_prices_daily') }}
),

named (spec, kind, names) as (
    select
        'volatility_specs',
        'ticker',
        [{{ asset_id('asset_id') }}]
    from {{ ref('volatility_specs') }}
    union all
    select
        'sort_specs',
        'measure',
        list_append([control[9:] for control in control_ids if starts_with(control, 'measure ')], measure_id)
    from {{ ref('int_sorts') }}
    union all
    select
        'pricing_specs',
        'measure',
        {{ words('measures') }}
        || [control[9:] for control in {{ control_ids('controls') }} if starts_with(control, 'measure ')]
    from {{ ref('pricing_specs') }}
    {%- for spec, series in [('regression_specs', "concat_ws(' ', target_id, controls)"), ('var_specs', 'variables')] %}
        union all
        select
            '{{ spec }}',
            'measure',
            {{ words('measures') }} || regexp_extract_all({{ series }}, 'measure:(\S+)', 1)
        from {{ ref(spec) }}
    {%- endfor %}
),

unmatched as (
    select distinct
        named.spec,
        named.kind,
        listed.name
    from named
    cross join unnest(named.names) as listed (name)
    anti join known on named.kind = known.kind and listed.name = known.name
)

select
    unmatched.*,
    arg_min(known.name, (damerau_levenshtein(unmatched.name, known.name), known.name)) as nearest
from unmatched
left join known
    on unmatched.kind = known.kind and damerau_levenshtein(unmatched.name, known.name) <= 1 + len(unmatched.name) // 6
group by all
