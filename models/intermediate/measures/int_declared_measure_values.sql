-- Measures that are one column of an estimate. The estimate's YAML declares them under `meta.measures`.
{% for measure in declared_measures() -%}
    select
        {{ text_literal(measure.id) }} as measure_id,
        {{ text_literal(measure.name) }} as name,
        {{ text_literal(measure.family) }} as family,
        {{ text_literal(measure.unit) }} as unit,
        {{ measure.is_real_time }} as is_real_time,
        {{ measure.is_headline }} as is_headline,
        '{{ measure.frequency }}' as frequency,
        {{ 'month' if measure.frequency == 'monthly' else 'date' }} as date,
        {{ measure.column }} as value,
        status,
        is_simulated
    from {{ measure.relation }}
    {{ 'union all' if not loop.last }}
{% endfor %}
