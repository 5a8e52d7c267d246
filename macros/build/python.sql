{# Call a function of src/tailhouse/build/hooks.py, which the plugin puts behind the SQL function `tailhouse`. #}
{% macro call_python(function) %}
    {% set query = "select tailhouse('" ~ function ~ "', " ~ tailhouse.text_literal(tojson(kwargs)) ~ ")" %}
    {% set reply = fromjson(run_query(query)[0][0]) %}
    {% if reply.error %}
        {% do exceptions.raise_database_error(reply.error) %}
    {% endif %}
    {{ return(reply.value) }}
{% endmacro %}


{# A checked setting as a typed SQL literal. src/tailhouse/build/settings.py declares them all. #}
{% macro setting(name) %}
    {{ return(tailhouse.call_python('setting_as_sql', name=name, given=toyaml(var(name, none))) if execute else 'null') }}
{% endmacro %}


{# The values of some variables, as YAML, since JSON has no dates. #}
{% macro given_variables(names) %}
    {% set given = {} %}
    {% for name in names %}
        {% do given.update({name: var(name, none)}) %}
    {% endfor %}
    {{ return(toyaml(given)) }}
{% endmacro %}


{# What a Python model depends on besides its refs: the library code that it imports, and the settings that it names. #}
{% macro describe_python() %}
    {% set code = tailhouse.call_python('describe_code', source=model.raw_code) %}
    {% set settings = tailhouse.call_python('settings_as_json', given=tailhouse.given_variables(code.settings)) %}
    {{ return({'digest': code.digest, 'settings': settings}) }}
{% endmacro %}


{# The code that dbt runs for a Python model, which writes its result into a table. #}
{% macro python_job(table, python=none) -%}
    {%- set columns = {} -%}
    {%- for column in model.columns.values() -%}
        {%- do columns.update({column.name: column.data_type}) -%}
    {%- endfor -%}
{{ compiled_code }}

from tailhouse.build.python_models import writing_into

model = writing_into(model, *{{ [table.include(database=false) | string, columns, python.settings if python else '{}'] }})

def materialize(result, session):
    pass
{% endmacro %}


{# A mistake of the user's comes back from a Python model as a message, so that dbt shows it without a traceback. #}
{% macro raise_model_error() %}
    {% set error = run_query("select getvariable('model_error')::varchar")[0][0] %}
    {% do exceptions.raise_database_error(error) if error %}
{% endmacro %}
