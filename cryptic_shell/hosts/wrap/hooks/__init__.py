"""Having bash and fish say what they run.

Open shells name the scripts in this folder by their paths, and their wrappers outlive an upgrade.
So the scripts stay where they are, and a kind of report never changes its fields.
"""
