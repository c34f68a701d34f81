"""Every rule in every module here is found and asked. rule.py shows how one is written.

Rules are asked in the order of their chances, which are chosen: about 0.9 where the evidence
leaves one answer, and 0.5 to 0.7 where the person may well want something else.
"""
