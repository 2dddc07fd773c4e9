"""The script that Streamlit runs. Its folder goes on the import path, so it stands alone."""
