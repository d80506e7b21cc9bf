from django.contrib.auth import views as auth
from django.urls import path

from .views import browse, commit, edit, entity, home, remove, why

urlpatterns = [
    path("", home.home, name="home"),
    path("browse/", browse.browse, name="browse"),
    path("find/", browse.search, name="find"),
    path("entity/", entity.entity, name="entity"),
    path("entity/new/", edit.create, name="create"),
    path("entity/delete/", remove.delete, name="delete"),
    path("fact/", why.why, name="fact"),
    path("fact/add/", edit.add, name="add"),
    path("fact/replace/", edit.replace, name="replace"),
    path("fact/remove/", remove.remove, name="remove"),
    path("accept/", commit.accept, name="accept"),
    path("login/", auth.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
]
