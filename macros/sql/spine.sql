{# The estimates whose YAML declares measures under `meta.measures`. #}
{% macro measure_estimates() %}
    {{ return(['est_kelly_jiang', 'est_catfin']) }}
{% endmacro %}


{# Each source gives the spine two models: int_<source>_measures and int_<source>_measure_values. #}
{% macro measure_sources() %}
    {% set built_in = ['declared', 'hellinger', 'volatility', 'options', 'credit', 'user'] %}
    {# The variable once had to list the built-in sources too, and `stocks` was one of them. #}
    {{ return((built_in + var('measure_sources', []) | reject('eq', 'stocks') | list) | unique | list) }}
{% endmacro %}


{# Each source gives the scorecard a seed, published_<source>, and a model, int_<source>_reproduced. #}
{% macro scorecard_sources() %}
    {% set built_in = ['equity', 'options', 'evidence', 'credit', 'volatility'] %}
    {{ return((built_in + var('scorecard_sources', []) | list) | unique | list) }}
{% endmacro %}


{# The measures whose ids are fixed, whether or not the inputs give them. #}
{% macro built_in_measure_ids() -%}
    ['hellinger', 'kelly_jiang', 'catfin', 'ltv_spx', 'ltp_spx', 'long_run_var_spx', 'cat_15_10y', 'cat_25_10y']
{%- endmacro %}


{# Some columns of int_<source>_<part>, from every source. #}
{% macro from_measure_sources(part, columns) -%}
    {%- for source in measure_sources() -%}
        select {{ columns | join(', ') }} from {{ ref('int_' ~ source ~ '_' ~ part) }}
        {%- if not loop.last %} union all {% endif -%}
    {%- endfor -%}
{%- endmacro %}


{# Each declared measure, with the relation that holds it. dbt has the YAML only once it has parsed the project. #}
{% macro declared_measures() %}
    {% set measures = [] %}
    {% for name in measure_estimates() %}
        {% set relation = ref(name) %}
        {% for node in (graph.nodes.values() if execute else []) if node.name == name %}
            {% set defaults = {
                'relation': relation,
                'frequency': 'monthly' if 'month' in node.columns else 'daily',
                'family': node.config.meta.family,
                'is_real_time': true,
                'is_headline': false,
            } %}
            {% for measure in node.config.meta.measures %}
                {% do measures.append(dict(defaults, **measure)) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
    {{ return(measures) }}
{% endmacro %}
