{# The key is complete and unique, and no number is NaN or infinite. #}
{% test well_formed(model, key) %}
    {% set key_columns = key | join(', ') %}
    {% set is_flawed %}
        {% for column in key %} {{ column }} is null {{ 'or' if not loop.last }} {% endfor %}
        {% for column in (run_query('describe select * from ' ~ model) if execute else []) if column[1] == 'DOUBLE' %}
            or not isfinite("{{ column[0] | replace('"', '""') }}")
        {% endfor %}
    {% endset %}

    {# Grouping 100 million keys runs out of memory, where sorting their hashes spills. Without suspects, as is usual,
       the model is read only once. #}
    with suspects as (
        select key_hash
        from (select hash({{ key_columns }}) as key_hash, {{ is_flawed }} as is_flawed from {{ model }})
        qualify is_flawed or key_hash = lag(key_hash) over (order by key_hash)
    )

    select {{ key_columns }}
    from {{ model }}
    where hash({{ key_columns }}) in (select key_hash from suspects)
    group by all
    having count(*) > 1 or bool_or({{ is_flawed }})
{% endtest %}
