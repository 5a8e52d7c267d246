-- Measures that are one column of an estimate. The estimate's YAML declares them under `meta.measures`.
{% for measure in declared_measures() -%}
    select
        {{ text_literal(measure.id) }} as measure_id,
        {{ text_literal(measure.name) }} as name,
        {{ text_literal(measure.family) }} as family,
        {{ text_literal(measure.unit) }} as unit,
        {{ 'null' if measure.description is none else text_literal(measure.description) }}::varchar as description,
        {{ 'null' if measure.band is none else text_literal(measure.band) }}::varchar as band,
        {{ measure.is_real_time }} as is_real_time,
        {{ measure.is_headline }} as is_headline,
        '{{ measure.frequency }}' as frequency,
        {{ 'month' if measure.frequency == 'monthly' else 'date' }} as date,
        {{ measure.column }} as value,
        {{ measure.low }}::double as value_low,
        {{ measure.high }}::double as value_high,
        {{ measure.status }} as status,
        is_simulated
    from {{ measure.relation }}
    {{ 'union all' if not loop.last }}
{% endfor %}
