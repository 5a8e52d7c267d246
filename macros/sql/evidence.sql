{# The distinct words of a spec's list, in their order. #}
{% macro words(text) -%}
    {%- set found = "regexp_extract_all(coalesce(" ~ text ~ ", ''), '\\S+')" -%}
    list_select({{ found }}, list_sort(list_distinct([list_position({{ found }}, word) for word in {{ found }}])))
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
        -- An indicator that is only today's vintage does not count against a result's being real-time.
        coalesce(
            list(series_id) filter (uses_whole_sample or (starts_with(series_id, 'measure:') and not is_real_time)), []
        ) as hindsight_ids,
        coalesce(list(series_id) filter (starts_with(series_id, 'measure:') and is_real_time is null), []) as unsure_ids
    from {{ ref('int_evidence_series') }}
{%- endmacro %}


{# Whether all of some series are real-time, or null if that turns on one whose timing is not known. #}
{% macro are_real_time(names) -%}
    not list_has_any({{ names }}, known.hindsight_ids) and if(list_has_any({{ names }}, known.unsure_ids), null, true)
{%- endmacro %}


{# A spec's list of controls as series of int_sort_series. A control is a factor if one has its name, or else a measure. #}
{% macro control_ids(controls) -%}
    [
        if(name in ('market', 'smb', 'hml', 'rmw', 'cma', 'momentum', 'liquidity', 'volatility'), '', 'measure ') || name
        for name in regexp_extract_all(coalesce({{ controls }}, ''), '[^ ]+')
    ]
{%- endmacro %}


{# Whether the stock files hold only survivors in some month from `first` to `last`. #}
{% macro has_survivor_months(first, last) -%}
    exists (
        select 1 from {{ ref('int_survivor_spells') }} as spells
        where spells.first_month <= {{ last }} and spells.last_month >= {{ first }}
    )
{%- endmacro %}
