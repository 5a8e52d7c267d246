{#
    A value's percentile, from the numbers of values below it, at or below it, and in all. Ties count half, so that a
    series that never moves stands in the middle and not at the top.
#}
{% macro percentile(below, at_or_below, total) -%}
    case when {{ total }} >= 24 then ({{ below }} + {{ at_or_below }}) / 2 / {{ total }} end
{%- endmacro %}


{#
    The age in days beyond which a series' latest value is stale: the usual gap between its values, its source's usual
    delay, and three days for a weekend with a holiday.
#}
{% macro stale_after_days(id, usual_gap_days) -%}
    {%- set word = "replace(delays.applies_to, '*', '')" -%}
    {%- set pattern = "replace(regexp_escape(delays.applies_to), '\\*', '.*')" -%}
    (ceil({{ usual_gap_days }}) + 3 + coalesce((
        select arg_max(delays.delay_days, (length({{ word }}), {{ word }} = delays.applies_to, delays.applies_to))
        from {{ ref('delay_specs') }} as delays
        where regexp_full_match({{ id }}, {{ pattern }})
    ), 0))::integer
{%- endmacro %}


{# A date's age today. Use it only in a view: a cached table is not rebuilt when a day passes. #}
{% macro age_days(date) -%}
    if({{ date }} > current_date, 0, current_date - {{ date }})::integer
{%- endmacro %}
