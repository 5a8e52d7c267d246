{# Public tables go in `main`, and each other layer in a schema of its own name. It applies to this package alone. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
