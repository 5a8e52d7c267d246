{# The distinct words of a spec's list, in their order. #}
{% macro words(text) -%}
    list_filter(
        regexp_extract_all(coalesce({{ text }}, ''), '\S+'),
        lambda word, place: place = list_position(regexp_extract_all({{ text }}, '\S+'), word)
    )
{%- endmacro %}


{# Whether a spec's `measures` names a measure: by its id, as `headline`, or as `all`. #}
{% macro covers(listed, measure_id, is_headline) -%}
    list_has_any(string_split({{ listed }}, ' '), ['all', {{ measure_id }}, if({{ is_headline }}, 'headline', null)])
{%- endmacro %}


{# A list of series, once each is known to be an indicator or a measure. Which measures exist depends on the inputs. #}
{% macro checked_series(names, place) -%}
    list_transform({{ names }}, lambda name: if(
        starts_with(name, 'measure:') or list_contains(known.series_ids, name),
        name,
        error(format(
            '{} names ''{}'', which is no indicator. Use an id from indicator_specs.csv, or write a measure as measure:{}.',
            {{ place }}, name, name
        ))
    ))
{%- endmacro %}


{# One row of lists: every series, and those of each kind that decides how a result is marked or estimated. #}
{% macro known_series() -%}
    select
        list(series_id) as series_ids,
        coalesce(list(series_id) filter (is_simulated), []) as simulated_ids,
        coalesce(list(series_id) filter (kind = 'level'), []) as level_ids,
        -- Indicators are today's vintages, and do not count against a result's being real-time.
        coalesce(list(series_id) filter (starts_with(series_id, 'measure:') and not is_real_time), []) as hindsight_ids
    from {{ ref('int_evidence_series') }}
{%- endmacro %}
