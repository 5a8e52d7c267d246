{# The name by which a spec refers to a file of returns: its stem in lower case, without the words that describe it. #}
{% macro dataset_name(stem) -%}
    regexp_replace(
        regexp_replace(lower({{ stem }}), '[ ]', '_', 'g'), '_(daily|weekly|monthly|csv|txt|simulated|percent|pct).*', ''
    )
{%- endmacro %}
